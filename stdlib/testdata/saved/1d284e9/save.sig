# The released commit 1d284e9 wrote the data files of this folder by running this script.
# loaded.txt is what it printed on loading them. None of them may be written again by a later build.
symbol H, T

fn keep(name, value, endings) {
    for ending in endings { save(value, name + "." + ending) }
}
json = ["json",]
text = ["json", "csv", "tsv"]
all = ["json", "csv", "tsv", "npy"]
points = [[0, 0, 0], [1, 3, -1], [3, 4, 1/2]]
floats = float([[0, 0, 0], [1/3, 0.1, -1], [1, 4, 1/7]])

keep("integer", 2^70, json)
keep("fraction", -22/7, json)
keep("float", float(1e-310), json)
keep("formula", T^(2*H + 1)*gamma(2*H)*log(T)/(4*H + 2), json)
keep("constant", pow(2, 1/3, exact=true) + gamma(1/3, exact=true)*log(3, exact=true), json)
keep("boolean", true, json)
keep("string", "a \"b\", Ψ\n=1", json)
keep("list", [1, [2/3, "x"], [], [e1,]], json)
keep("record", record(a=1 2, b=record(c=float(0.1))), json)
keep("table", table([[1, "x"], [1/2, "y"]], header=["n", "name"]), json)
keep("numbers", table([[1, 1/2], [2, 3/4]], header=["t", "x"]), all)

keep("zero", e1 - e1, text)
keep("polynomial", -5*∅ + 1/3*(1 2) + 10^30*(300 2 1), text)
keep("float_polynomial", float(e1/3 - 1e-20*(2 1)), text)
keep("symbolic_polynomial", H/(H + 1)*e1 + gamma(H)*(1 2) + pow(2, 1/2, exact=true)*(2 2), text)
keep("class", [3 2 1 2] - 1/2*[e1], text)

keep("tensor", sig(points, 2), all)
keep("float_tensor", sig(floats, 2), all)
keep("mixed_tensor", sig(points, [2, 1]), text)
keep("symmetric_tensor", sig(points, [1, 2], symmetric=true), text)
keep("psi_tensor", sig(points, 2, coords="psi"), text)
keep("symbolic_tensor", esig(fbm(H), 3, T=T), text)
keep("estimated_tensor", esig(fbm(0.3), 3, method="mc", paths=64, steps=8, seed=1), text)
keep("series", exp(e1 + e2, level=2), text)
keep("lie_series", logsig(points, 3), ["json", "npy"])
keep("float_lie_series", logsig(floats, 2), json)
keep("tensors", [sig(points, 2), sig(points, 2)^2], ["json", "npy"])

keep("path", with_time(points), all)
keep("float_path", sample(bm(2), 3, seed=1), all)
keep("named_path", read_path("numbers.csv"), text)
keep("paths", sample(bm(), 2, paths=2, seed=1), all)

regular 1 3
keep("split_class", [4 2 3 1 4 2], json)
keep("split_tensor", sig(points, [1, 1], symmetric=true), json)
