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
		count := min(burstLength, n-done)
		l.scaleIncrements(done, count)
		l.runBurst(done, count)
	}
}

// burstOf returns the increments of a channel from a segment on.
func (l *Lanes) burstOf(channel int32, segment int) *burst {
	return (*burst)(unsafe.Pointer(&l.increments[channel][segment]))
}

// scaleIncrements fills the tables that the chains read.
func (l *Lanes) scaleIncrements(segment, n int) {
	for _, t := range l.schedule.tables {
		scaled := l.bursts[t.start:][:t.length]
		for r := range scaled {
			clear(scaled[r][:n])
			l.addScaled(&scaled[r][0], &l.burstOf(t.channel, segment)[0], l.inverse[r][0], n)
		}
	}
}

// runBurst takes n segments, from a given one on.
func (l *Lanes) runBurst(segment, n int) {
	const stagesBetweenPolls = 64
	s, moves := l.schedule, l.schedule.moves
	strides := (n + strideLength - 1) / strideLength
	for i := range s.stages {
		stage := &s.stages[i]
		if stage.moves > 0 {
			l.moves(&l.state[0], &l.bursts[0], &l.increments[0][segment], &l.inverse[0], &moves[0], int(stage.moves), strides)
			moves = moves[stage.moves:]
		}
		if c := &stage.chain; c.length > 0 {
			scaled := &l.bursts[s.tables[c.table].start]
			l.chains[c.length-shortestChain](&l.state[0], &s.places[c.places], &l.bursts[c.in], l.burstOf(c.head, segment), scaled, n)
		}
		if (stage.moves > stagesBetweenPolls || i%stagesBetweenPolls == 0) && l.m.Stopped() {
			return
		}
	}
}
