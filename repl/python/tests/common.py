import unittest

import sigcalc


class SessionTest(unittest.TestCase):
    """Gives each test a session of its own, as self.s."""

    def setUp(self):
        self.s = sigcalc.Session()
        self.addCleanup(self.s.close)

    def assertSame(self, got, want):
        self.assertEqual((type(got), got), (type(want), want))

    def handles(self):
        """Return the number of values that the process holds for Python."""
        return self.s._client.request("handles")
