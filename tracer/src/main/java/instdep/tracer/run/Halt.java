package instdep.tracer.run;

/** Unwinds the program when its run is over. If it is caught, the next probe throws it again. */
final class Halt extends Error {
  private static final long serialVersionUID = 1;

  final Ending ending;

  Halt(Ending.Kind kind, String text) {
    super(text, null, false, false);
    ending = new Ending(kind, text);
  }
}
