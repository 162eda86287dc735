# Calibrates the Hurst index H and the scale of a fractional Brownian motion
# by matching its expected signature to the mean signature of sampled paths.
true_H = 0.3
true_scale = 0.5
paths = 20000
steps = 64

data = with_time(sample(true_scale*fbm(true_H), steps, paths=paths, seed=1))
observed = esig(data, 3)

# With time as the letter 1, these are half of E X(1)², E ∫ X² dt and E ∫ (X(1) − X)² dt.
moments = [2 2, 2 2 1, 1 2 2]
measured = array([pair(w, observed) for w in moments])

fn misfit(parameters) {
    H, scale = parameters
    model = esig(scale*fbm(H), 3)
    # Straight lines between the samples take a sixth of a step's variance from both integrals.
    lost = scale^2*steps^(-2*H)/6*array([0, 1/2, 1/2])
    predicted = array([pair(w, model) for w in moments]) - lost
    return sum((predicted/measured - 1)^2)
}

fit = optimize(misfit, [0.5, 1], bounds=[[0.01, 0.99], [0.01, 2]])
assert(fit.converged)
table([["H", true_H, fit.x[1]], ["scale", true_scale, fit.x[2]]], header=["", "true", "fitted"], places=3)
assert(max(abs(fit.x - [true_H, true_scale])) < 3/sqrt(paths))
