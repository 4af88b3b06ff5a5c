package instdep.testkit.random;

import java.util.List;

/** Writes subscripts, places, values and conditions. One kernel keeps to a few kinds of storage. */
final class Terms {
  /** A cell, as Java that reads it and as a format that writes its argument to it. */
  record Place(String read, String write) {
    static Place of(String variable) {
      return new Place(variable, variable.replace("%", "%%") + " = %s");
    }

    boolean isVariable() {
      return write.endsWith(" = %s");
    }

    String assign(String value) {
      return write.formatted(value) + ";\n";
    }
  }

  private enum Storage {
    ARRAY,
    TWO_ARRAYS,
    MATRIX,
    INDIRECT,
    BOX,
    LIST,
    NODES,
    HELPER
  }

  private final Choices choices;
  private final List<Storage> storages;

  Terms(Choices choices) {
    this.choices = choices;
    List<Storage> all = List.of(Storage.values());
    Storage main = choices.percent(65) ? choices.among(all) : Storage.ARRAY;
    storages = List.of(main, main, main, choices.percent(40) ? choices.among(all) : main);
  }

  /** A subscript made from a counter: mostly one that differs for each of its values. */
  Bounded spread(Bounded counter, Context context) {
    Bounded other = choices.among(context.ints());
    return switch (choices.below(24)) {
      case 10, 11 -> Bounded.of(2 + choices.below(2)).times(counter);
      case 12 -> counter.plus(other);
      case 13 -> Data.SIZE.minus(counter);
      case 14 -> counter.times(Data.STEP);
      case 15 -> counter.over(2);
      case 16 -> counter.modulo(3 + choices.below(6));
      case 17 -> counter.bitwise(choices.oneOf("^ 1", "| 1", "& 6", ">> 1", "<< 1", ">>> 1"));
      case 18 -> counter.times(counter.plus(-choices.below(4)));
      case 19 -> new Bounded("Math.min(" + counter.text() + ", n)", Math.min(counter.min(), 4), 7);
      case 20 ->
          new Bounded(
              "Math.abs(" + counter.plus(-2).text() + ")",
              0,
              Math.max(counter.max(), 2 - counter.min()));
      case 21 -> counter.plus(-3).over(2);
      case 22 -> new Bounded("(byte) (" + counter.operand() + " * 64) / 64", -2, 1);
      default -> counter;
    };
  }

  /** Mostly the usual subscript, else one near it. */
  Bounded near(Bounded usual, Context context) {
    if (!choices.percent(22)) {
      return usual;
    }
    return switch (choices.below(8)) {
      case 0, 1 -> usual.plus(1);
      case 2 -> usual.plus(-1);
      case 3 -> usual.plus(Data.SIZE);
      case 4 -> usual.plus(2 + choices.below(7));
      case 5 -> Bounded.of(choices.below(3));
      case 6 -> choices.among(context.ints());
      default -> spread(choices.among(context.ints()), context);
    };
  }

  String array(Context context) {
    return !context.arrays().isEmpty() && choices.percent(70)
        ? choices.among(context.arrays())
        : choices.mostly("a", "b");
  }

  Place place(Context context) {
    if (!context.nodes().isEmpty() && !choices.percent(20)) {
      return ofNode(choices.percent(30) ? choices.among(context.nodes()) : context.nodes().get(0));
    }
    Bounded subscript = near(context.home(), context);
    String wide = subscript.within(Data.LONG - 1);
    String narrow = subscript.within(Data.SHORT);
    return switch (choices.among(storages)) {
      case ARRAY ->
          Place.of((context.arrays().isEmpty() ? "a" : array(context)) + "[" + wide + "]");
      case TWO_ARRAYS -> Place.of(choices.oneOf("a", "b") + "[" + wide + "]");
      case MATRIX -> {
        String row = near(context.row(), context).within(Data.SHORT);
        yield Place.of(
            choices.mostly("m", "w")
                + choices.mostly("[" + row + "][" + narrow + "]", "[" + narrow + "][" + row + "]"));
      }
      case INDIRECT ->
          Place.of(
              array(context) + "[p[" + narrow + "]" + choices.mostly("", " + 1", " / 2") + "]");
      case BOX -> {
        String box = choices.mostly("box", "crate");
        yield choices.percent(50)
            ? accessors(box + ".get(", box + ".set(", wide)
            : Place.of(box + choices.oneOf(".data[", ".data()[") + wide + "]");
      }
      case LIST -> {
        String list = choices.mostly("list", "view");
        yield accessors(list + ".get(", list + ".set(", narrow);
      }
      case NODES -> ofNode("nodes[" + narrow + "]");
      case HELPER ->
          accessors(
              "at(" + array(context) + ", ",
              choices.mostly("put(", "putNext(") + array(context) + ", ",
              wide);
    };
  }

  private static Place accessors(String getter, String setter, String subscript) {
    return new Place(getter + subscript + ")", setter + subscript.replace("%", "%%") + ", %s)");
  }

  private Place ofNode(String node) {
    return switch (choices.below(7)) {
      case 3 -> Place.of(node + ".aux");
      case 4 -> Place.of(node + ".cells[" + choices.below(2) + "]");
      case 5 -> new Place(node + ".val()", node.replace("%", "%%") + ".val(%s)");
      default -> Place.of(node + ".val");
    };
  }

  String value(Context context) {
    String counter = choices.among(context.ints()).text();
    return switch (choices.below(20)) {
      case 0, 1, 2 -> counter;
      case 3, 4 -> "(" + place(context).read() + " + " + place(context).read() + ") % 97";
      case 5 -> "b[" + near(context.home(), context).within(Data.LONG) + "]";
      case 6 -> choices.oneOf("op.apply(", "fn.applyAsInt(") + counter + ")";
      case 7 -> "(" + condition(context) + " ? " + place(context).read() + " : 1)";
      case 8 -> choices.percent(50) ? shared(context) : counter;
      case 9 ->
          "span("
              + array(context)
              + ", "
              + context.home().within(Data.LONG - 4)
              + ", "
              + choices.mostly("1", "2", "0")
              + ")";
      default -> place(context).read() + " + 1";
    };
  }

  /** A value from something that all tasks share. */
  private String shared(Context context) {
    return !context.accumulators().isEmpty() && choices.percent(50)
        ? choices.among(context.accumulators())
        : choices.oneOf(
            "count",
            "box.hits",
            "count++",
            "tmp[0]",
            "log.size()",
            "dice.nextInt(9)",
            "map.getOrDefault(1, 0)",
            "Late.TABLE[1]",
            "(\"\" + op).indexOf(\"y 1\")");
  }

  String condition(Context context) {
    String left = choices.among(context.ints()).text();
    return switch (choices.below(6)) {
      case 0 -> left + " % 2 == 0";
      case 1, 2 -> left + choices.oneOf(" < ", " == ", " != ", " >= ") + (1 + choices.below(4));
      case 3 ->
          left
              + choices.oneOf(" < ", " == ", " != ", " > ")
              + choices.among(context.ints()).plus(-choices.below(3)).text();
      default -> place(context).read() + choices.oneOf(" % 2 == 0", " > 20", " % 3 != 1");
    };
  }
}
