"""Checks of the installed kernel with Jupyter's own clients. kernel_test.go runs each class."""

import signal
import subprocess
import sys
import unittest
from pathlib import Path

import jupyter_kernel_test
import nbclient
import nbformat
from jupyter_client.manager import start_new_kernel

PATIENCE = 60  # seconds
EXAMPLES = Path(__file__).resolve().parents[3] / "examples"


class Conformance(jupyter_kernel_test.KernelTests):
    kernel_name = "sigcalc"
    language_name = "sigcalc"
    file_extension = ".sig"
    code_hello_world = 'print("hello, world")'
    code_stderr = "decimal(float(1/3), 30)"
    code_generate_error = "pis(1 2)"
    code_page_something = "psi?"
    code_inspect_sample = "psi"
    completion_samples = [
        {"text": "gshuffle_p", "matches": {"gshuffle_pow"}},
        {"text": "e1 \\shuf", "matches": {"⧢"}},
    ]
    complete_code_samples = ["1", "x = psi(1 2)", "fn f(x) { return x }"]
    incomplete_code_samples = ["psi(", "1 +", "for i in 1..3 {"]
    invalid_code_samples = ["1 )"]
    code_execute_result = [
        {"code": "psi(1 2)", "result": "1 2 + 2 1"},
        {"code": "1/2", "mime": "text/latex", "result": r"$\displaystyle \frac{1}{2}$"},
    ]
    code_display_data = [
        {"code": "plot([1, 2], [3, 4])", "mime": "image/svg+xml"},
        {"code": "plot(1..6000, 1..6000)", "mime": "image/png"},
    ]


class Tutorial(unittest.TestCase):
    def test_it_runs(self):
        notebook = nbformat.read(EXAMPLES / "tutorial.ipynb", as_version=4)
        nbclient.execute(notebook, cwd=EXAMPLES, timeout=PATIENCE)
        nbformat.validate(notebook)
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
        self.assertEqual([o for o in outputs if o.output_type == "stream"], [])

        def shown(media_type):
            return "\n".join(o.data.get(media_type, "") for o in outputs)

        self.assertIn(r"\frac{2 H - 1}{4 H + 2}", shown("text/latex"))
        self.assertIn("0.0518413", shown("text/plain"))
        self.assertEqual(shown("image/svg+xml").count("</svg>"), 2)


class Process(unittest.TestCase):
    def setUp(self):
        self.manager, self.client = start_new_kernel(kernel_name="sigcalc", startup_timeout=PATIENCE)
        self.addCleanup(self.manager.shutdown_kernel)
        self.addCleanup(self.client.stop_channels)

    def reply(self, code, on_print=lambda: None):
        def watch(message):
            if message["msg_type"] == "stream":
                on_print()

        return self.client.execute_interactive(
            code, user_expressions={"x": "x"}, output_hook=watch, timeout=PATIENCE
        )["content"]

    def test_both_kinds_of_interrupt_keep_the_variables(self):
        self.reply("x = 7")
        for interrupt in [self.manager.interrupt_kernel, lambda: self.manager.signal_kernel(signal.SIGINT)]:
            self.assertEqual(self.reply("print(1); while true { }", interrupt)["ename"], "KeyboardInterrupt")
            self.assertEqual(self.reply("")["user_expressions"]["x"]["data"]["text/plain"], "7")

    def test_a_restart_forgets_them(self):
        self.reply("x = 7")
        process = self.manager.provisioner.process
        self.manager.restart_kernel()
        self.assertEqual(process.returncode, 0)
        self.client.wait_for_ready(PATIENCE)
        self.assertEqual(self.reply("x")["evalue"], "unknown name x")

    def test_a_kernel_does_not_outlive_jupyter(self):
        starter = (
            "import os, jupyter_client.manager as m;"
            "m.start_new_kernel(kernel_name='sigcalc', startup_timeout=60); os._exit(0)"
        )
        # The kernel inherits the pipe, so this returns only when it has ended.
        subprocess.run([sys.executable, "-c", starter], stdout=subprocess.PIPE, timeout=PATIENCE, check=True)


if __name__ == "__main__":
    unittest.main()
