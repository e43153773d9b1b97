"""Run one of CPython's test modules from test number START: unittest_driver.py MODULE START [-v] [--threads]

Tests of CPython's internals and of subprocesses are skipped on every implementation, and so are
those of threads without --threads.
With -v, each failure's traceback is printed.
"""

import importlib
import platform
import sys
import unittest
from collections.abc import Iterator
from typing import Any

platform.python_implementation = lambda: "other"
modules: dict[str, Any] = sys.modules
INTERNALS = ("_testcapi", "_testinternalcapi", "_testlimitedcapi", "_testbuffer", "_testclinic", "ctypes")
for internal in INTERNALS:
    modules[internal] = None

support: Any = importlib.import_module("test.support")
support.has_subprocess_support = support.has_fork_support = False
support.use_resources = []
support.verbose = 0

threading_helper: Any = importlib.import_module("test.support.threading_helper")
threading_helper.can_start_thread = "--threads" in sys.argv


def flatten(suite: unittest.TestSuite) -> Iterator[unittest.TestCase]:
    for item in suite:
        if isinstance(item, unittest.TestSuite):
            yield from flatten(item)
        else:
            yield item


def say(*words: object) -> None:
    print("\n@@" + " ".join(map(str, words)), file=sys.__stdout__, flush=True)


name, start = sys.argv[1], int(sys.argv[2])
__import__(name)
module = sys.modules[name]
# Without load_tests: it only adds doctests, which print object addresses and CPython's own frames.
# A package, and the module for datetime, have no tests but those that it loads.
if not hasattr(module, "__path__") and name != "test.test_datetime":
    vars(module).pop("load_tests", None)
for number, test in enumerate(flatten(unittest.defaultTestLoader.loadTestsFromModule(module))):
    if number < start:
        continue
    say("start", number)
    result = unittest.TestResult()
    unittest.TestSuite([test]).run(result)
    if result.testsRun and result.wasSuccessful() and not result.skipped:
        say("pass", test.id())
    elif "-v" in sys.argv:
        for case, text in result.errors + result.failures:
            print(case, text, sep="\n", file=sys.__stdout__)
say("done")
