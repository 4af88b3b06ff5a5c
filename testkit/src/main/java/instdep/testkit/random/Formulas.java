package instdep.testkit.random;

import java.util.ArrayList;
import java.util.List;

/**
 * Writes long formulas on number objects. Most operations make a new number and set status flags.
 * The slips change an operand, return or share one, read the flags, or relink and then throw.
 */
final class Formulas {
  private final Choices choices;
  private final List<String> values = new ArrayList<>(List.of("nums[0]", "nums[1]", "nums[2]"));

  Formulas(Choices choices) {
    this.choices = choices;
  }

  /** Statements with up to 16 calls, which is enough for the analysis to take short cuts. */
  String statements() {
    StringBuilder code = new StringBuilder();
    for (int left = 1 + choices.below(8); left > 0; left--) {
      String value = operation(operation(operand()));
      String name = "x" + values.size();
      switch (choices.below(8)) {
        case 5 -> code.append("nums[" + choices.below(4) + "] = " + value + ";\n");
        case 6 ->
            code.append(
                "for (int i = 0; i < n; i++) {\nnums[i] = " + operation("nums[i]") + ";\n}\n");
        default -> {
          code.append("Num " + name + " = " + value + ";\n");
          values.add(name);
        }
      }
    }
    return code + "nums[3] = " + values.get(values.size() - 1) + ";\n";
  }

  private String operand() {
    return choices.among(values);
  }

  private String operation(String receiver) {
    String name =
        choices.percent(20)
            ? choices.oneOf(
                "negated", "signed", "added", "checked", "cleared", "shared", "cached", "rescued",
                "caught")
            : choices.oneOf("plus", "times", "larger");
    return receiver + "." + name + "(" + operand() + ")";
  }
}
