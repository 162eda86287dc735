# From a CSV file to symmetrised Ψ-features. The data are simulated. Run it from the project's root.
file = "examples/data/market.csv"

# The log-price is the regular letter 1. Volatility and volume are rough, and enter only as monomials.
path = read_path(file, columns=["log_price", "volatility", "volume"])
sig(path, level=[1, 2], coords="psi", symmetric=true, cross="ito")

print("\nThe integrals of the partial rough path among them:")
table(partial_rough_path(path, alpha=0.45, beta=0.25).A, header=["class", "value"], places=8)
