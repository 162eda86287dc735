# Error against run time for the level-4 expected signature of time-augmented fBM.
# The paper's size is --set paths=2^18. Its times leave out the sampling; these include it.
hursts = [0.1, 0.2, 0.3]
paths = 2^15
max_power = 11        # Monte Carlo takes 2^3 to 2^max_power steps
ending = ".svg"

# The error is the largest over all coordinates, against the exact values rounded to floats.
# One of 0 is shown as 2^-56, the size of that rounding.
fn measure(H, method, setting, compute) {
  truth = esig(fbm(H), level=4, exact=true)
  times = []
  while len(times) < 20 and sum(times) < 0.05 {  # a short run is repeated, and its best time kept
    before = clock()
    a = compute()
    times = append(times, clock() - before)
  }
  error = max([abs(pair(w, truth) - pair(w, a)) for w in words(2, 4)])
  return record(H=float(H), method=method, setting=setting, seconds=min(times), error=float(max(error, 2^-56)))
}

fn monte_carlo(H) = [measure(H, "Monte Carlo", str(2^k) + " steps",
  fn() = esig(fbm(H), level=4, method="mc", paths=paths, steps=2^k, seed=k)) for k in 3..max_power]
fn quadrature(H) = [measure(H, "quadrature", "tol 1e-" + str(k),
  fn() = esig(fbm(H), level=4, method="quadrature", tol=10^-k)) for k in [6, 9, 11, 13]]
fn closed_form(H) = [measure(H, "closed form", "", fn() = esig(fbm(H), level=4, method="closed"))]

series = [runs(H) for runs in [monte_carlo, quadrature, closed_form] for H in hursts]
table([run for runs in series for run in runs])
plot([[run.seconds for run in runs] for runs in series], [[run.error for run in runs] for runs in series], "error_vs_time" + ending,
     labels=[runs[1].method + ", H = " + str(runs[1].H) for runs in series],
     styles=[style for style in ["both", "dashed", "points"] for H in hursts],
     colors=[k for method in 1..3 for k in 1..len(hursts)], logx=true, logy=true,
     title="Expected signature of fBM at level 4", xlabel="run time in seconds", ylabel="largest absolute error")
