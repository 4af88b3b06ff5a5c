/**
 * What a control word tells of a run: the values that its letters give to variables, the tests that
 * it has passed, and the cells that it touches. Internal.
 */
package instdep.dependence.word;
