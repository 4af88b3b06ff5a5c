package instdep.dependence.relation;

import instdep.dependence.reaching.ReachingDefinitions;
import instdep.dependence.result.Dependence;
import instdep.dependence.word.WordAnalyses;
import instdep.dependence.word.WordPatterns;

/**
 * Makes the relations of one program's dependences. They share what is costly, by procedure and by
 * letter, and compute nothing until they are asked. Safe to call from several threads.
 */
public final class RelationBuilder {
  final WordAnalyses analyses;
  final WordPatterns patterns;
  final LetterRules rules;
  private final ReachingDefinitions definitions;

  public RelationBuilder(WordAnalyses analyses) {
    this.analyses = analyses;
    this.patterns = new WordPatterns(analyses.automaton());
    this.rules = new LetterRules(analyses);
    this.definitions = new ReachingDefinitions(analyses);
  }

  public WordAnalyses analyses() {
    return analyses;
  }

  public ReachingDefinitions definitions() {
    return definitions;
  }

  public Dependence.Relation relation(
      Dependence.Kind kind, Dependence.Fork fork, Dependence.End source, Dependence.End sink) {
    return new InstanceRelation(this, kind, fork, source, sink);
  }
}
