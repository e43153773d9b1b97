"""The script of launcher.linked.lpi, which runs any other script on the prelude that it holds."""
import sys

del sys.argv[0]
with open(sys.argv[0], "rb") as file:
    code = compile(file.read(), sys.argv[0], "exec")
exec(code)
