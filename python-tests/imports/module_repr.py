class Loader:
    def module_repr(self, module):
        return "<" + module.title + ">"

    def __repr__(self):
        return "loader"


module = type(__import__("sys"))("m")
module.__loader__ = Loader()
print(module)
module.title = "crafted"
print(module)
