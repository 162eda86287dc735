# The table of least tracking costs for fBM: the true optimum, and signature
# controls of mixed degree (n, 1). The defaults are the paper's sizes.
hursts = linspace(0.01, 0.49, 13)
max_degree = 10
kappa = 0.1

exact = concat(["Exact"], [track_optimum(fbm(H), kappa) for H in hursts])
fn row(n) = concat(["(" + str(n) + ", 1)"], [track(fbm(H), [n, 1], kappa).value for H in hursts])
table(concat([exact], [row(n) for n in 2..max_degree]), header=concat(["H"], [decimal(H, 2) for H in hursts]), places=4)
