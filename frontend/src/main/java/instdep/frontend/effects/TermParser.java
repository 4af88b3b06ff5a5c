package instdep.frontend.effects;

import instdep.model.Expr;
import instdep.model.Expr.Binary.Op;
import instdep.model.Field;
import instdep.model.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Parses the expressions of an effects file, and checks their names. */
final class TermParser {
  private static final Map<String, Term> WORDS =
      Map.of(
          "world",
          new Term.World(),
          "null",
          new Term.Constant(new Expr.Null()),
          "true",
          new Term.Constant(new Expr.Bool(true)),
          "false",
          new Term.Constant(new Expr.Bool(false)));
  private static final Map<String, Op> EXTREMES = Map.of("min", Op.MIN, "max", Op.MAX);

  /** The operators, from those that bind least. */
  private static final List<Map<String, Op>> LEVELS =
      List.of(
          Map.of("==", Op.EQ, "!=", Op.NE, "<", Op.LT),
          Map.of("+", Op.ADD, "-", Op.SUB),
          Map.of("*", Op.MUL));

  private final Tokens in;
  private final Map<String, Term.Definition> definitions;
  private final Set<String> scope;

  TermParser(Tokens in, Map<String, Term.Definition> definitions, Set<String> scope) {
    this.in = in;
    this.definitions = definitions;
    this.scope = scope;
  }

  /** The constant that a lower-case word names, if any. */
  static <E extends Enum<E>> @Nullable E keyword(E[] constants, String word) {
    for (E constant : constants) {
      if (constant.name().toLowerCase(Locale.ROOT).equals(word)) {
        return constant;
      }
    }
    return null;
  }

  /** Files of this version that were written before the two functions may define their names. */
  static boolean isReserved(String name) {
    Term.Builtin.Kind kind = keyword(Term.Builtin.Kind.values(), name);
    return EXTREMES.containsKey(name)
        || (kind != null && kind != Term.Builtin.Kind.INVOKE && kind != Term.Builtin.Kind.ANOTHER);
  }

  Term term() {
    return binary(0);
  }

  private Term binary(int level) {
    if (level == LEVELS.size()) {
      return postfix();
    }
    Term left = binary(level + 1);
    for (Op op = LEVELS.get(level).get(in.peek());
        op != null;
        op = LEVELS.get(level).get(in.peek())) {
      in.expect(in.peek());
      left = new Term.Binary(op, left, binary(level + 1));
    }
    return left;
  }

  private Term postfix() {
    Term term = primary();
    while (true) {
      if (in.accept("[")) {
        term = subscript(term);
        in.expect("]");
      } else if (in.accept(".")) {
        term = member(term);
      } else {
        return term;
      }
    }
  }

  private Term subscript(Term container) {
    if (in.accept("*")) {
      return new Term.Slice(
          container,
          new Term.Constant(Expr.Int.of(0)),
          new Term.Constant(Expr.Int.of(Integer.MAX_VALUE)));
    }
    Term index = term();
    return in.accept(":")
        ? new Term.Slice(container, index, term())
        : new Term.Element(container, index);
  }

  private Term member(Term object) {
    if (in.peek(1).equals("(")) {
      return new Term.Call(object, in.name(), arguments());
    } else if (in.accept("state")) {
      return new Term.Member(object, Field.STATE);
    } else if (in.accept("source")) {
      return new Term.Member(object, Field.SOURCE);
    }
    throw in.expected("'state', 'source' or a call");
  }

  private Term primary() {
    if (in.atNumber()) {
      return new Term.Constant(Expr.Int.of(in.number()));
    } else if (in.accept("new")) {
      return new Term.New(new Type.Named(in.qualifiedName()));
    } else if (in.accept("(")) {
      Term inner = term();
      Term term = in.accept("as") ? new Term.As(inner, type()) : inner;
      in.expect(")");
      return term;
    } else if (!in.atName()) {
      throw in.expected("a value");
    }
    int mark = in.mark();
    String name = in.name();
    if (in.peek().equals("(")) {
      return application(name, mark);
    } else if (scope.contains(name)) {
      return new Term.Name(name);
    } else if (name.equals("defer") && in.atName()) {
      return defer();
    }
    Term word = WORDS.get(name);
    if (word == null) {
      throw in.error(mark, "unknown name '" + name + "'");
    }
    return word;
  }

  private Type type() {
    String name = in.qualifiedName();
    Type.Primitive primitive = keyword(Type.Primitive.values(), name);
    Type type = primitive != null ? primitive : new Type.Named(name);
    while (in.accept("[")) {
      in.expect("]");
      type = new Type.Array(type);
    }
    return type;
  }

  private Term defer() {
    int mark = in.mark();
    String name = in.name();
    Term.Definition definition = definitions.get(name);
    if (definition == null) {
      throw in.error(mark, "'" + name + "' is not defined above");
    }
    List<Term> arguments = arguments();
    if (arguments.size() > definition.parameters().size()) {
      throw in.error(mark, "'" + name + "' has fewer parameters than that");
    }
    return new Term.Defer(definition, arguments);
  }

  private Term application(String name, int mark) {
    List<Term> arguments = arguments();
    Op extreme = EXTREMES.get(name);
    Term.Builtin.Kind builtin = keyword(Term.Builtin.Kind.values(), name);
    Term.Definition definition = definitions.get(name);
    int arity;
    if (extreme != null) {
      arity = 2;
      if (arguments.size() == arity) {
        return new Term.Binary(extreme, arguments.get(0), arguments.get(1));
      }
    } else if (builtin != null && definition == null) {
      arity = builtin.arity;
      if (arguments.size() == arity || arity < 0) {
        return new Term.Builtin(builtin, arguments);
      }
    } else if (definition != null) {
      arity = definition.parameters().size();
      if (arguments.size() == arity) {
        return new Term.Use(definition, arguments);
      }
    } else {
      throw in.error(mark, "'" + name + "' is not defined above");
    }
    throw in.error(
        mark, "'" + name + "' takes " + arity + (arity == 1 ? " argument" : " arguments"));
  }

  private List<Term> arguments() {
    List<Term> arguments = new ArrayList<>();
    in.expect("(");
    if (!in.accept(")")) {
      do {
        arguments.add(term());
      } while (in.accept(","));
      in.expect(")");
    }
    return arguments;
  }
}
