# Prices an Asian and a lookback call in the Black–Scholes model. Each payoff is fitted by
# a functional of the signature, whose expectation then needs no further paths.
sigma = 0.2
strike = 1
level = 6
paths = 10000
steps = 64

fn draw(seed) = with_time(sample(gbm(0, sigma, 1), steps, paths=paths, seed=seed))
fn asian(x) = max(1 + pair(2 1, x) - strike, 0)    # the mean price is 1 + ∫ (S − 1) dt
fn lookback(x) = max(max(x[:, 2]) - strike, 0)

training, testing = draw(1), draw(2)

fn prices(name, payoff) {
    fit = regress([payoff(x) for x in training], training, level)
    price = expect(fit.functional, gbm(0, sigma, 1))
    outcomes = array([payoff(x) for x in testing])
    noise = std(outcomes)/sqrt(paths)
    assert(abs(price - mean(outcomes)) < 4*noise)
    return [name, price, mean(outcomes), noise, fit.rmse]
}

table([prices("Asian", asian), prices("lookback", lookback)], header=["call", "signature", "Monte Carlo", "its error", "rmse"], places=4)
