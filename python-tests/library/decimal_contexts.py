"""Signals, contexts, conversions and formats of decimal numbers, and results at the edges."""
import contextvars
import decimal
from decimal import Context, Decimal as D, getcontext, localcontext


def attempt(action):
    try:
        print(repr(action()))
    except Exception as error:
        print(f"{type(error).__name__}: {error}")


def flags(context):
    raised = "".join(signal.__name__[:2] for signal, on in context.flags.items() if on)
    context.clear_flags()
    return raised


tight = Context(prec=3, Emin=-9, Emax=9, traps=[])
values = [D(text) for text in ("-0", "2", "-7.125", "999.5", "1E-10", "9.99E+9", "Inf", "sNaN1234")]
for name in ("plus normalize sqrt exp ln log10 logb next_plus next_minus to_integral_exact "
             "number_class to_eng_string logical_invert").split():
    print(name, *[f"{getattr(tight, name)(x)}:{flags(tight)}" for x in values])
for name in ("add subtract multiply divide divide_int remainder remainder_near power quantize max "
             "min_mag compare compare_total next_toward scaleb rotate shift").split():
    pairs = zip(values * 2, values[1:] + [D(2)] * 5 + values[:4])
    print(name, *[f"{getattr(tight, name)(x, y)}:{flags(tight)}" for x, y in pairs])
for rounding in sorted(name for name in dir(decimal) if name.startswith("ROUND")):
    tight.rounding = rounding
    print(rounding, *map(tight.create_decimal, ("1.005", "-1.015", "1.0251", "1E10", "-1E-20")))
print(Context(prec=3, Emax=9, clamp=1).create_decimal("1E9"), tight.logical_xor(1100, 110))

print(D(2).sqrt(), D(1).exp(), D(10).ln(), D(2).log10(), D("1.0000001").ln(), D("1E-40").exp())
print(D("1.05") ** 30, D(3) ** -5, D(2) ** D("0.5"), D(4) ** D("0.5"), D("1.0") ** 3)
print(pow(D(7), 10**20, 13), pow(10, D(2), 7), D(2).fma(3, D("1E-30")))
print(D("1E+999990") + 1, divmod(D(-7), 2), D(1) / 8, D(100) / D("0.5"), round(D("2.5")))
with localcontext(prec=5000):
    seventh = D(1) / 7
    print(str(seventh)[-12:], D(str(seventh)) == seventh, len(seventh.as_tuple().digits))
    print(int(D(10**4500 + 1)) % 1000, f"{seventh:.4400f}"[-6:], hash(seventh))
with localcontext(prec=decimal.MAX_PREC):
    print(D(1) / 64, D("1.44").sqrt(), D(2) ** 100)

for action in (
    lambda: D(1) / 0, lambda: D(0) / 0, lambda: D("x"), lambda: D("1E999999") * 10,
    lambda: D("NaN") < 1, lambda: D(10) ** 40 // 3, lambda: D(1) + 1.5, lambda: D(None),
    lambda: D("1e9999999999999999999"), lambda: D((2, (), 0)), lambda: D((0, (10,), 0)),
    lambda: D(" -1_0.٣e1\n"), lambda: D((1, (1, 2), "N")), lambda: D(-0.0), lambda: D(0.1),
    lambda: int(D("Inf")), lambda: float(D("sNaN")), lambda: hash(D("sNaN")),
    lambda: D("-1.250").as_integer_ratio(), lambda: D("NaN").as_tuple(), lambda: D(1).exp(1),
    lambda: Context(prec=0), lambda: Context(rounding="up"), lambda: Context(traps=[int]),
    lambda: localcontext(digits=1), lambda: D.from_number(1.5), lambda: decimal.IEEEContext(64),
    lambda: Context(traps=[decimal.Inexact, decimal.Rounded]).divide(1, 3),
):
    attempt(action)
print(hash(D("2.50")) == hash(2.5), hash(D("-1E+30")) == hash(-(10**30)), D(1) == 1 + 0j)


class Money(D):
    pass


cost = Money("1.5")
print(Money(cost) is cost, D(cost) is cost, type(cost + cost).__name__, type(Money.from_float(0.5)).__name__)

for spec in ("", ".2f", "*^+14,.1f", "012,", ".3e", ".2G", ".1%", "z.0f", "n", "#.0f", "_.4_f", "<05"):
    attempt(lambda: [format(D(text), spec) for text in ("1234.565", "-0.004", "0E+2", "-Inf")])

with localcontext(prec=2) as inner:
    inner.traps[decimal.FloatOperation] = True
    attempt(lambda: D(1) < 1.5)
    print(D(1) == 1.0, inner, contextvars.Context().run(getcontext).prec)
print(getcontext().prec, inner.traps == dict(inner.traps), inner.__reduce__()[1][:6])
