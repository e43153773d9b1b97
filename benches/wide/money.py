"""Invoices in decimal arithmetic: sums, tax, shares, comparisons and a printed report."""

from decimal import ROUND_HALF_UP, Decimal

SCALE = 1
CENT = Decimal("0.01")
RATES = [Decimal("0.0825"), Decimal("0.19"), Decimal("0.055")]
total = Decimal(0)
largest = Decimal(0)
written = 0
for invoice in range(12000 * SCALE):
    prices = [Decimal(f"{(invoice * 37 + line * 11) % 500}.{(invoice + line) % 100:02}") for line in range(5)]
    net = sum(price * (line + 1) for line, price in enumerate(prices))
    if net > 3000:
        net -= net * 5 / 100
    tax = (net * RATES[invoice % 3]).quantize(CENT, rounding=ROUND_HALF_UP)
    gross = round(net + tax, 2)
    share = (gross / (invoice % 7 + 1)).quantize(CENT)
    total += gross
    largest = max(largest, share)
    written += len(f"{invoice:6} {gross:>12,.2f} {share}") + len(str(tax))
print(total, largest, total / written)
