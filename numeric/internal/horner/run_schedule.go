package horner

import "unsafe"

// prepareSchedule makes the working storage for a schedule.
func (l *Lanes) prepareSchedule() {
	l.bursts = aligned[burst](max(1, l.schedule.bursts))
	for r := range l.depth {
		for segment := range burstLength {
			l.bursts[r][segment] = l.inverse[r] // h(∅, ·) is 1
		}
	}
}

// runSchedule advances all coordinates by n segments. It fills the last stride with increments of 0.
func (l *Lanes) runSchedule(n int) {
	for a := 0; a < l.dim && n%strideLength != 0; a++ {
		clear(l.increments[a][n : n-n%strideLength+strideLength])
	}
	for done := 0; done < n; done += burstLength {
		l.runBurst(done, min(burstLength, n-done))
	}
}

// burstOf returns the increments of a channel from a segment on.
func (l *Lanes) burstOf(channel int32, segment int) *burst {
	return (*burst)(unsafe.Pointer(&l.increments[channel][segment]))
}

// runBurst takes n segments, from a given one on.
func (l *Lanes) runBurst(segment, n int) {
	const stagesBetweenPolls = 64
	s, moves := l.schedule, l.schedule.moves
	strides := (n + strideLength - 1) / strideLength
	for i := range s.tables {
		l.fillTable(&s.tables[i], segment, n)
	}
	for i := range s.stages {
		stage := &s.stages[i]
		if stage.moves > 0 {
			l.moves(&l.state[0], &l.bursts[0], &l.increments[0][segment], &l.inverse[0], &moves[0], int(stage.moves), strides)
			moves = moves[stage.moves:]
		}
		if stage.fan.chains > 0 {
			l.runFan(&stage.fan, segment, n)
		}
		if (stage.moves > stagesBetweenPolls || i%stagesBetweenPolls == 0) && l.m.Stopped() {
			return
		}
	}
}
