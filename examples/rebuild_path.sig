# A path rebuilt from its signature. The coordinates 2 1 … 1 are the moments of X in time.
# Exact points keep the inversion exact, however badly it is conditioned.
values = [0, 3, 1, 4, 4, -2, 0, 1]
degrees = [4, 10, 40]
ending = ".svg"

path = with_time(values)
rebuilt = [recover(2, sig(path, level=[n + 1, 1])) for n in degrees]
times = linspace(0, 1, len(values))
table([[n, max([abs(f(t) - x) for t, x in zip(times, values)])] for n, f in zip(degrees, rebuilt)],
      header=["degree", "largest error at a corner"], places=3)

fine = linspace(0, 1, 141)
plot(append([fine for f in rebuilt], times), append(rebuilt, values), "rebuild_path" + ending,
     labels=append(["degree " + str(n) for n in degrees], "path"), styles=append(["line" for n in degrees], "dashed"),
     colors=append(1..len(degrees), 7), title="A path from its signature", xlabel="t", ylabel="X")
