/**
 * Tells updates from reads and writes. An update turns a value {@code x} into {@code x op e} for an
 * associative operator, and nothing else depends on {@code x}: no other value, no branch with an
 * effect, and no exception. Internal.
 */
package instdep.dependence.update;
