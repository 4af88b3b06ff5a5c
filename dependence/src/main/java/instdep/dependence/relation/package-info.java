/**
 * The relation of a dependence: which instances of the source precede which of the sink. Internal.
 */
package instdep.dependence.relation;
