"""Writing a report to a file, and reading it back by lines and as CSV."""

import csv
import os
import tempfile

SCALE = 1
total = 0
with tempfile.TemporaryDirectory() as folder:
    path = os.path.join(folder, "report.csv")
    for turn in range(3):
        with open(path, "w", encoding="utf-8") as report:
            for n in range(15_000 * SCALE):
                report.write(f"{n},café {n % 100:>3},{n / 3:.2f}\n")
                print(n, "plain", "%5.1f" % (n * 0.5), sep=",", file=report)
        with open(path, encoding="utf-8") as report:
            for line in report:
                number, name, price = line.rstrip("\n").split(",")
                total += int(number) + len(name.strip().title()) + int(float(price))
        with open(path, encoding="utf-8", newline="") as report:
            total += sum(len(row[1]) for row in csv.reader(report))
print(total)
