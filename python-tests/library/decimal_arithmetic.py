# decimal: contexts, rounding and signals.
from decimal import ROUND_HALF_UP, Decimal, DivisionByZero, Inexact, localcontext

print(Decimal("0.1") + Decimal("0.2"), Decimal(0.1), Decimal(1) / 7, Decimal("1.10") * 3)
print(Decimal("2.675").quantize(Decimal("0.01"), ROUND_HALF_UP), f"{Decimal('1234567.891'):,.2f}")
with localcontext() as context:
    context.prec = 50
    print(Decimal(2).sqrt(), Decimal(1).exp(), Decimal(10).ln(), bool(context.flags[Inexact]))
print(hash(Decimal("2.5")) == hash(2.5), int(Decimal("-7.9")), Decimal("1e3").as_tuple())
try:
    Decimal(1) / 0
except DivisionByZero as error:
    print(isinstance(error, ZeroDivisionError))
