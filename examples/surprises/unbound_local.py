# Print, then assign
# `count` is 0 when the function is called. What does the function print?

count = 0

def bump():
    print(count)
    count = 1

try:
    bump()
except NameError as error:
    print(type(error).__name__)

# Prints:
#   UnboundLocalError
# Why:
#   An assignment anywhere in a function makes the name local in all of it. The term shows this
#   before anything runs: the body starts with `(let (count undefined) …)`. Add `global count`,
#   and watch the `let` go.
