# The signature cumulants of Merton's model, as formulas: the logarithm of its expected signature.
# Only time and the powers of the log-price, the letter 2, remain. Each is a cumulant of X(T) over a factorial.
symbol mu, sigma, rate, m, s, T
cumulants = log(esig(merton(mu, sigma, rate, m, s), 4, T=T))
table([[w, factor(c)] for c, w in terms(cumulants)], header=["word", "cumulant"])
