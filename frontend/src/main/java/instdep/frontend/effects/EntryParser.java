package instdep.frontend.effects;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Parses the entries and definitions of an effects file. */
final class EntryParser {
  private final Tokens in;
  private final Map<String, Term.Definition> definitions;

  EntryParser(Tokens in, Map<String, Term.Definition> definitions) {
    this.in = in;
    this.definitions = definitions;
  }

  /**
   * Parses what follows {@code define}, and adds it to the definitions. It may hide one of an
   * earlier file, so that new ones of the JDK's break no file; {@code own} are the names of this
   * file's.
   */
  void definition(Set<String> own) {
    int mark = in.mark();
    String name = in.name();
    if (!own.add(name) || TermParser.isReserved(name)) {
      throw in.error(mark, "'" + name + "' is already defined");
    }
    List<String> parameters = names(parameters());
    definitions.put(name, new Term.Definition(parameters, body(new HashSet<>(parameters))));
  }

  /** Parses an entry, whose steps may use the names that all its selectors bind. */
  Entry entry() {
    String origin = in.origin();
    List<Selector> selectors = new ArrayList<>();
    Set<String> scope = null;
    do {
      List<String> methods = new ArrayList<>();
      do {
        methods.add(in.accept("*") ? "*" : in.accept("new") ? Selector.CONSTRUCTOR : in.name());
      } while (in.accept("|"));
      List<Selector.Parameter> parameters = in.peek().equals("(") ? parameters() : null;
      for (String method : methods) {
        selectors.add(new Selector(method, parameters));
      }
      List<String> bound = parameters == null ? List.of() : names(parameters);
      if (scope == null) {
        scope = new HashSet<>(bound);
      }
      scope.retainAll(bound);
    } while (in.accept(","));
    scope.add("this");
    return new Entry(selectors, body(scope), origin);
  }

  private static List<String> names(List<Selector.Parameter> parameters) {
    List<String> names = new ArrayList<>();
    for (Selector.Parameter parameter : parameters) {
      names.add(parameter.name());
    }
    return names;
  }

  private List<Selector.Parameter> parameters() {
    List<Selector.Parameter> parameters = new ArrayList<>();
    in.expect("(");
    if (in.accept(")")) {
      return parameters;
    }
    do {
      StringBuilder first = new StringBuilder(in.qualifiedName());
      while (in.accept("[")) {
        in.expect("]");
        first.append("[]");
      }
      boolean typed = in.atName() || first.indexOf(".") >= 0 || first.indexOf("[") >= 0;
      parameters.add(
          typed
              ? new Selector.Parameter(first.toString(), in.name())
              : new Selector.Parameter(null, first.toString()));
    } while (in.accept(","));
    in.expect(")");
    return parameters;
  }

  private List<Step> body(Set<String> scope) {
    in.expect(":");
    if (in.peek().equals(Tokens.END)) {
      throw in.expected("a statement, such as 'nothing'");
    }
    return steps(scope, true, Tokens.END);
  }

  private List<Step> steps(Set<String> scope, boolean mayReturn, String close) {
    List<Step> steps = new ArrayList<>();
    boolean separated = true;
    while (!in.accept(close)) {
      if (in.accept(";")) {
        separated = true;
      } else if (in.peek().equals(Tokens.END)) {
        throw in.expected("'}'");
      } else if (separated) {
        steps.add(step(scope, mayReturn));
        separated = false;
      } else {
        throw in.expected("';'");
      }
    }
    return steps;
  }

  private List<Step> block(Set<String> scope, boolean mayReturn) {
    in.expect("{");
    return steps(new HashSet<>(scope), mayReturn, "}");
  }

  private Step step(Set<String> scope, boolean mayReturn) {
    TermParser terms = new TermParser(in, definitions, scope);
    int mark = in.mark();
    Step.Word word = TermParser.keyword(Step.Word.values(), in.peek());
    if (word != null) {
      in.name();
      return word;
    } else if (in.accept("return")) {
      if (!mayReturn) {
        throw in.error(mark, "'return' cannot stand in 'repeat', 'maybe' or 'when'");
      }
      return new Step.Return(terms.term());
    } else if (in.accept("read")) {
      return new Step.Evaluate(place(terms));
    } else if (in.accept("change")) {
      return new Step.Change(place(terms));
    } else if (in.accept("lock")) {
      return new Step.Lock(terms.term());
    } else if (in.accept("repeat")) {
      return in.peek(1).equals("in") ? count(terms, scope) : new Step.Repeat(block(scope, false));
    } else if (in.peek(2).equals("in") && (in.peek().equals("each") || in.peek().equals("some"))) {
      boolean mayStop = in.name().equals("some");
      String name = loopVariable(scope);
      return new Step.Each(name, terms.term(), mayStop, block(with(scope, name), false));
    } else if (!in.peek(1).equals("=")
        && !scope.contains("yield")
        && !definitions.containsKey("yield")
        && in.accept("yield")) {
      return new Step.Yield(terms.term());
    } else if (in.accept("maybe")) {
      return new Step.When(
          new Term.Builtin(Term.Builtin.Kind.UNKNOWN, List.of()), block(scope, false));
    } else if (in.accept("when")) {
      return new Step.When(terms.term(), block(scope, false));
    } else if (in.accept("if")) {
      return test(terms, scope, mayReturn);
    } else if (in.peek(1).equals("=") && !in.peek().equals("world")) {
      String name = in.name();
      in.expect("=");
      Term value = terms.term();
      if (!scope.add(name)) {
        throw in.error(mark, "'" + name + "' already has a value");
      }
      return new Step.Bind(name, value);
    }
    Term term = terms.term();
    if (term.isPlace()) {
      in.expect("=");
      return new Step.Write(term, terms.term());
    } else if (term instanceof Term.Call
        || term instanceof Term.Use
        || (term instanceof Term.Builtin builtin && builtin.kind() == Term.Builtin.Kind.INVOKE)) {
      return new Step.Evaluate(term);
    }
    throw in.error(mark, "expected a statement, found a value");
  }

  private Step count(TermParser terms, Set<String> scope) {
    String name = loopVariable(scope);
    Term from = terms.term();
    in.expect(":");
    return new Step.Count(name, from, terms.term(), block(with(scope, name), false));
  }

  private String loopVariable(Set<String> scope) {
    int mark = in.mark();
    String name = in.name();
    if (scope.contains(name)) {
      throw in.error(mark, "'" + name + "' already has a value");
    }
    in.expect("in");
    return name;
  }

  private static Set<String> with(Set<String> scope, String name) {
    Set<String> wider = new HashSet<>(scope);
    wider.add(name);
    return wider;
  }

  private Term place(TermParser terms) {
    int mark = in.mark();
    Term term = terms.term();
    if (!term.isPlace()) {
      throw in.error(mark, "expected a place, such as x.state, a[i], a[*] or world");
    }
    return term;
  }

  private Step test(TermParser terms, Set<String> scope, boolean mayReturn) {
    Step.Test test = TermParser.keyword(Step.Test.values(), in.peek());
    if (test == null) {
      throw in.expected("a test, such as 'mutable'");
    }
    in.name();
    in.expect("(");
    Term subject = test.hasSubject ? terms.term() : null;
    List<String> names = new ArrayList<>();
    for (int i = 0; i < test.names; i++) {
      if (i > 0 || test.hasSubject) {
        in.expect(",");
      }
      names.add(i == 0 ? in.qualifiedName() : Integer.toString(in.number()));
    }
    while (test.takesMethods() && in.accept(",")) {
      names.add(in.name());
    }
    in.expect(")");
    return new Step.If(test, subject, names, block(scope, mayReturn));
  }
}
