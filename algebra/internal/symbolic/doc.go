// Package symbolic is the field of rational functions over ℚ in named symbols
// and in five kinds of atom: gamma(x), base^exponent, exp(x), log(x) and crossing(x).
//
// An [Expr] is immutable, safe to share, and in lowest terms. Without atoms its
// form is canonical. Atoms are normalised by rules that hold wherever the
// original is real and finite:
//
//   - a gamma argument is shifted until its constant term lies in [1, 2);
//   - an exponent is split into terms, so T^(2H+1) is T·(T^H)², and
//     exp(1 - 2a) is exp(1)/exp(a)²;
//   - exp and log undo each other;
//   - factors known to be positive leave a base or a logarithm, and rational
//     ones are split into primes;
//   - a root b^(1/q) appears to powers below q and never divides a denominator.
//
// Other identities, such as the reflection formula, stay hidden. [Expr.Equal],
// [Expr.Approx] and division by a constant fail where one of them could decide
// the answer. Denominators that are sums of roots are not rationalised, so equal
// values with roots may print differently.
//
// Operations take a meter, which bounds their time and memory and receives
// their errors. Once it has stopped, results are valid but meaningless.
package symbolic
