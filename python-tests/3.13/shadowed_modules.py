# The errors for a name that a module lacks say when a file beside the program may hide another.
import os
import sys

here = os.path.dirname(os.path.realpath(__file__))
for name, folder, initialising in [
    ("random", here, False),
    ("mine", here, False),
    ("mine", here, True),
    ("random", "/elsewhere", True),
]:
    module = sys.modules["subject"] = type(sys)(name)
    module.__file__ = f"{folder}/{name}.py"
    module.__spec__ = type(sys.implementation)(
        name=name, origin=module.__file__, has_location=True, _initializing=initialising
    )
    for source in "module.absent", "from subject import absent":
        try:
            exec(source)
        except (AttributeError, ImportError) as error:
            print(str(error).replace(here, "."))
