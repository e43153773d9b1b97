# What a report suggests for a name that was not found.
import sys


class LastLine:
    def write(self, text):
        self.text += text

    def flush(self):
        pass


class Account:
    balance = _secret = 0

    def forgets_self(self):
        return balance

    def forgets_underscore(self):
        return self.secret


def imports():
    from sys import moduls


def outside():
    return Account().secret


def variable(total=0):
    return totl


for function in Account().forgets_self, Account().forgets_underscore, outside, imports, variable:
    sys.stderr = LastLine()
    sys.stderr.text = ""
    try:
        function()
    except Exception as error:
        sys.excepthook(type(error), error, error.__traceback__)
    print(sys.stderr.text.splitlines()[-1])
