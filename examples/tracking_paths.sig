# The optimal signature control applied to sampled paths: their mean cost agrees with .value.
H = 0.4; kappa = 0.1
paths = 4000; steps = 1024

best = track(fbm(H), level=[3, 1], kappa=kappa)
l = best.control
Y = l ⊗ 1 - e2

# The cost along one path is itself a functional of that path's signature.
cost = (gshuffle_pow(Y, 2) + kappa*gshuffle_pow(l, 2)) ⊗ 1 / 2
functional = psi(cost)
samples = with_time(sample(fbm(H), steps, paths, seed=1))
costs = [pair(functional, a) for a in sig(samples, level=bidegree(cost))]

# A check on the first path, by stepping through it with the control that it has seen so far.
first = samples[1]
controls = [pair(l, a) for a in sig([first[1..k] for k in 1..steps + 1], level=[3, 1], coords="psi")]
position = 0; stepped = 0
for k in 1..steps {
  rate = (controls[k] + controls[k + 1])/2
  stepped += ((position + rate/(2*steps) - (first[k, 2] + first[k + 1, 2])/2)^2 + kappa*rate^2)/(2*steps)
  position += rate/steps
}
assert(abs(stepped - costs[1]) < 0.02*costs[1])

mean = sum(costs)/paths
error = sqrt(sum([(x - mean)^2 for x in costs])/(paths - 1)/paths)
table([["from the expected signature", best.value], ["mean over the paths", mean], ["its standard error", error]], places=4)
assert(abs(mean - best.value) < 4*error)
