"""Bytes that are not UTF-8, in what is given to `compile`."""

import sys

# Releases of 3.14 differ over these.
if sys.version_info < (3, 14):
    print(eval(b"# caf\xe9\n'\xef\xbf\xbd' # \xff") == "\ufffd")
    for source in [b'a = 1\nb = "\xc3\xa9\xff" + 1', b"a\xff = 1"]:
        try:
            compile(source, "f", "exec")
        except SyntaxError as error:
            print(error.msg, error.lineno, error.offset, ascii(error.text))
