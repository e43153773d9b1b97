import argparse

parser = argparse.ArgumentParser(prog="copy", description="Copies files.")
parser.add_argument("files", nargs="+")
parser.add_argument("-n", "--count", type=int, default=1, help="how many (default %(default)s)")
print(parser.parse_args(["a", "b", "--cou", "3"]), parser.format_usage())
parser.parse_args(["-n", "x"])
