import _tokenize
import sys


def tokens(text):
    if sys.version_info < (3, 12):
        return _tokenize.TokenizerIter(text)
    return _tokenize.TokenizerIter(iter(text.splitlines(True)).__next__, extra_tokens=False)


for text in "async def f():\n\n  await a @ 1.5  # c\n", "a = '''b\nc''' 'é'\n...\n", "0b2", "(]":
    try:
        for token in tokens(text):
            print(ascii(token[:-1]), end=" ")
        print()
    except SyntaxError as error:
        print(error.msg)
