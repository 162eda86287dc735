# Rolling Ψ-features from a price file with gaps, saved for scikit-learn. The data are
# simulated. Run it from the project's root; in Python, numpy.load reads what it saves.
file = "examples/data/prices.csv"
window = 20

# Carrying the last value forward never looks into the future, as interpolation would.
quotes = read_path(file, missing="previous")
series = path(transpose([quotes.Date/365, log(quotes.Close), log(quotes.Volume)]))

# Time is the regular letter. Each window is to predict the return of the day after it.
features = sig(series[1..len(series) - 1], [2, 2], coords="psi", symmetric=true, window=window)
returns = increments(series)[window..len(series) - 1, 2]

save(features, "features.npy")
save(returns, "returns.npy")
print(len(features), "windows of", len(features[1]) - 1, "features")
assert(len(features) == len(returns))
