import unittest
from unittest import mock


class Arithmetic(unittest.TestCase):
    def test_passes(self):
        with self.assertRaises(ZeroDivisionError), mock.patch("builtins.len", return_value=0):
            1 / len("a")

    def test_fails(self):
        self.assertEqual([1, 2], [1, 3])

    @unittest.skip("later")
    def test_skipped(self):
        raise AssertionError


result = unittest.TestResult()
unittest.defaultTestLoader.loadTestsFromTestCase(Arithmetic).run(result)
print(result, len(result.skipped), result.failures[0][1].replace(__file__, "script"))
