# The relative errors of signature controls of mixed degree (n, 1) as a heat map,
# and their costs against the true optimum. The defaults are the paper's sizes.
hursts = linspace(0.01, 0.49, 13)
max_degree = 9
kappa = 0.1
ending = ".svg"

optimum = [track_optimum(fbm(H), kappa) for H in hursts]
costs = [[track(fbm(H), [n, 1], kappa).value for H in hursts] for n in 1..max_degree]

heatmap([[cost/least - 1 for cost, least in zip(row, optimum)] for row in costs], "tracking_errors" + ending,
        x=[decimal(H, 2) for H in hursts], y=1..max_degree, log=true,
        title="Relative error of the tracking cost", xlabel="Hurst parameter H", ylabel="time degree n")

shown = [n for n in 1..max_degree if n in [1, 2, 4, max_degree]]
plot(hursts, append(costs[shown], optimum), "tracking_costs" + ending,
     labels=append(["degree (" + str(n) + ", 1)" for n in shown], "true optimum"),
     styles=append(["both" for n in shown], "dashed"), colors=append(1..len(shown), 7),
     title="Least cost of tracking fBM", xlabel="Hurst parameter H", ylabel="cost")
print("wrote tracking_errors" + ending, "and tracking_costs" + ending)
