"""Fit the polynomials behind the vectorised maths, and print `numerics/coefficients.py`.

    python tests/tools/fit_coefficients.py > src/gofpower/numerics/coefficients.py

Each fit is least squares in relative error on Chebyshev points, which is close to minimax.
"""

import mpmath as mp

mp.mp.dps = 150
POINTS = 160


def chebyshev_points(low, high):
    angles = (mp.pi * (k + 0.5) / POINTS for k in range(POINTS))
    return [low + (high - low) * (1 - mp.cos(angle)) / 2 for angle in angles]


def fit(xs, ys, top, bottom=0):
    """Numerator and denominator, highest power first, by Sanathanan-Koerner iteration."""
    q = [mp.mpf(1)]
    for _ in range(6 if bottom else 1):
        weights = [1 / (y * mp.polyval(q, x)) for x, y in zip(xs, ys, strict=True)]
        design = mp.matrix(
            [
                [w * x**k for k in range(top, -1, -1)] + [-w * y * x**k for k in range(bottom, 0, -1)]
                for x, y, w in zip(xs, ys, weights, strict=True)
            ]
        )
        target = mp.matrix([w * y for w, y in zip(weights, ys, strict=True)])
        solution = list(mp.lu_solve(design.T * design, design.T * target))
        p, q = solution[: top + 1], [*solution[top + 1 :], mp.mpf(1)]
    error = max(abs(mp.polyval(p, x) / mp.polyval(q, x) / y - 1) for x, y in zip(xs, ys, strict=True))
    return p, q, error


def show(name, meaning, xs, ys, top, bottom=0):
    p, q, error = fit(xs, ys, top, bottom)
    print(f"\n# {meaning}; relative error {float(error):.0e}")
    for suffix, values in [("_TOP", p), ("_BOTTOM", q)] if bottom else [("", p)]:
        print(f"{name}{suffix} = (", *(f"    {float(v)!r}," for v in values), ")", sep="\n")


def central_quantile_ratio(r):
    q = mp.sqrt(mp.mpf("0.180625") - r)
    return mp.sqrt(2) * mp.erfinv(2 * q) / q


def tail_quantile(y):
    s = y + mp.mpf("1.6")
    return mp.findroot(lambda x: mp.log(mp.ncdf(-x)) + s * s, s * mp.sqrt(2))


def main():
    print('"""Polynomial coefficients, highest power first. Written by tests/tools/fit_coefficients.py."""')
    zs = chebyshev_points(0, mp.mpf("0.02945"))
    show("LOG", "(2 atanh(s)/s - 2)/z, z = s^2 <= 0.0295", zs, [(2 * mp.atanh(z**0.5) / z**0.5 - 2) / z for z in zs], 6)
    rs = chebyshev_points(mp.mpf("-0.3466"), mp.mpf("0.3466"))
    show("EXP", "(exp(r) - 1 - r)/r^2, |r| <= ln(2)/2", rs, [(mp.expm1(r) - r) / r**2 for r in rs], 9)
    rs = chebyshev_points(mp.mpf("-0.5"), mp.mpf("0.5"))
    show("EXP2", "(2^r - 1)/r, |r| <= 1/2", rs, [mp.expm1(r * mp.ln2) / r for r in rs], 10)
    zs = chebyshev_points(0, mp.mpf("0.25"))
    show("SINPI", "sin(pi x)/x, z = x^2 <= 1/4", zs, [mp.sinpi(z**0.5) / z**0.5 for z in zs], 8)
    xs = [4 * t / (1 - t) for t in chebyshev_points(0, mp.mpf(1))]
    show("MILLS", "Phi(-x) exp(x^2/2), x >= 0", xs, [mp.ncdf(-x) * mp.exp(x * x / 2) for x in xs], 10, 11)
    ws = chebyshev_points(0, mp.mpf(4))
    tails = [(w**0.5, mp.ncdf(w**0.5), mp.ncdf(-(w**0.5))) for w in ws]
    show("BODY_CDF", "(Phi(z) - 1/2)/z, w = z^2 <= 4", ws, [(u - 0.5) / z for z, u, _ in tails], 13)
    show("BODY_LOG_EVEN", "ln(Phi(z) Phi(-z))/2, w = z^2 <= 4", ws, [mp.log(u * v) / 2 for _, u, v in tails], 13)
    show(
        "BODY_LOG_ODD", "ln(Phi(z)/Phi(-z))/(2z), w = z^2 <= 4", ws, [mp.log(u / v) / (2 * z) for z, u, v in tails], 13
    )
    rs = chebyshev_points(0, mp.mpf("0.180625"))
    show(
        "CENTRAL_QUANTILE", "Phi^-1(1/2 + q)/q, r = 0.425^2 - q^2 >= 0", rs, list(map(central_quantile_ratio, rs)), 7, 7
    )
    ys = [mp.expm1(t) * 1.6 for t in chebyshev_points(0, mp.log(mp.mpf("17.1")))]
    show("TAIL_QUANTILE", "-Phi^-1(p), y = sqrt(-ln p) - 1.6 in [0, 25.7]", ys, list(map(tail_quantile, ys)), 11, 10)


if __name__ == "__main__":
    main()
