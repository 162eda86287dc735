# A signature volatility model: σ is linear in the signature of (t, W), and the return is
# the Itô integral ∫ σ dW. Signatures hold Stratonovich integrals, so Hoffman's maps convert.
symbol s, a, b, T
fn covariation(x, y) = e1 if x == e2 and y == e2 else 0 # dW dW = dt

# The Itô integral of a functional: write it in Itô integrals, integrate once more, and write it back.
fn ito_integral(l) = hoffman_log(hoffman_exp(l, covariation)*e2, covariation)

sigma = s*∅ + a*e2 + b*(2 2)
gain = ito_integral(sigma)
print("∫ σ dW =", gain)
assert(gain == sigma*e2 - 1/2*rquot(sigma, e2)*e1, "the correction is −½ ∫ ∂σ/∂W dt")

fn moment(l, n) = expect(shuffle_pow(l, n), bm(), T=T)
assert(moment(gain, 1) == 0, "an Itô integral has mean 0")
assert(moment(gain, 2) == expect((sigma ⧢ sigma)*e1, bm(), T=T), "Itô's isometry")
print("variance:", moment(gain, 2))

# For b = 0 the return is s W + a (W² − T)/2, whose moments are those of a normal variable.
skew = subs(moment(gain, 3), b=0)
print("third moment for b = 0:", factor(skew))
assert(skew == 3*a*s^2*T^2 + a^3*T^3)
