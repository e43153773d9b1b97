import warnings


def old():
    warnings.warn("old", DeprecationWarning, stacklevel=2)


for action in ["default", "always", "ignore"]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter(action)
        for _ in range(2):
            old()
    print(action, [(str(w.message), w.category.__name__, w.lineno) for w in caught])
warnings.filterwarnings("error", "ol")
try:
    old()
except DeprecationWarning as error:
    print(repr(error))
