# Reading and writing JSON.
import json


def attempt(function, *arguments, **keywords):
    try:
        print(ascii(function(*arguments, **keywords)))
    except Exception as error:
        print(type(error).__name__, ascii(str(error)))


value = {"b": [1, -2.5e30, None, True, (), 10**25], "a": {"é\n\U0001f40d": "\"\\"}}
for options in {}, {"sort_keys": True, "separators": ",:"}, {"indent": 1, "ensure_ascii": False}:
    text = json.dumps(value, **options)
    print(ascii(text), ascii(json.loads(text)))

attempt(json.dumps, {1: 1, 2.5: 2, None: float("nan"), False: -float("inf")})
attempt(json.dumps, {(): 1})
attempt(json.dumps, {(): 1, "a": {2}}, skipkeys=True, default=list)
attempt(json.dumps, float("inf"), allow_nan=False)
value["b"].append(value)
attempt(json.dumps, value)
attempt(json.loads, ' { "a" : 1.50 , "a" : [ NaN ] } ', object_pairs_hook=list, parse_float=str)
for text in "", "[1,]", "[1 2]", '{"a" 1}', '{"a":1,}', '"a', '"\\x"', '"\\u12"', '"\n"', "01", "1.":
    attempt(json.loads, text)
try:
    json.loads("[" * 100_000)
except RecursionError as error:
    # From 3.14, the words before these give the size of CPython's stack.
    print(str(error).partition(" while ")[2])
attempt(json.loads, ' {"a": [-0, 1E2, 9223372036854775808], "b": {}, "a": [null, "\\ud83d"]}')
nested = json.loads("[" * 60 + "]" * 60)
print(json.dumps(nested), json.dumps({"b": (1.5, False), "a": "é"}, sort_keys=True))
