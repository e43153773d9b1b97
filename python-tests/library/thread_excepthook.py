import _thread
import sys
import types

sys.stderr = sys.stdout
worker = types.SimpleNamespace(name="worker")
for error in ValueError("lost"), SystemExit(1):
    _thread._excepthook(_thread._ExceptHookArgs((type(error), error, None, worker)))
try:
    _thread._excepthook(())
except TypeError as error:
    print(error)
