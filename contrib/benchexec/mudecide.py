"""BenchExec tool-info module for mudecide."""

from benchexec import result
from benchexec.tools.template import BaseTool2, UnsupportedFeatureException

QUESTIONS = ("sat", "valid", "entails", "equiv")
ANSWERS = {
    "SATISFIABLE": result.RESULT_TRUE_PROP,
    "VALID": result.RESULT_TRUE_PROP,
    "UNSATISFIABLE": result.RESULT_FALSE_PROP,
    "INVALID": result.RESULT_FALSE_PROP,
    "UNKNOWN": result.RESULT_UNKNOWN,
}
ERRORS = {2: "bad input", 4: "evidence rejected"}


class Tool(BaseTool2):
    """
    A decision procedure for the modal mu-calculus.

    The property file holds the question, one of sat, valid, entails and equiv;
    without a property file it is sat. The result is true for yes and false for no.
    With the option --stats, a column may name any of the statistics.
    """

    def name(self):
        return "mudecide"

    def executable(self, tool_locator):
        return tool_locator.find_executable("mudecide")

    def version(self, executable):
        return self._version_from_tool(executable, line_prefix="mudecide")

    def cmdline(self, executable, options, task, rlimits):
        question = "sat"
        if task.property_file:
            try:
                with open(task.property_file, encoding="utf-8") as file:
                    question = file.read().strip()
            except OSError as error:
                raise UnsupportedFeatureException(str(error)) from error
        if question not in QUESTIONS:
            raise UnsupportedFeatureException(
                f"the property file must hold one of {', '.join(QUESTIONS)}"
            )
        return [executable, question, *options, "--", *task.input_files]

    def determine_result(self, run):
        if run.exit_code.value in ERRORS:
            return f"{result.RESULT_ERROR} ({ERRORS[run.exit_code.value]})"
        # Warnings are mixed into the output, so the answer need not be the first line.
        answers = (ANSWERS[line] for line in run.output if line in ANSWERS)
        return next(answers, result.RESULT_ERROR)

    def get_value_from_output(self, output, identifier):
        for line in output:
            name, gap, value = line.partition("  ")
            if gap and name == identifier:
                return value.replace(" ", "")
        return None
