/**
 * What arrays of integers contain: an abstract interpreter over zones whose variables include
 * possibly empty slices, after Perrelle (2013). Internal.
 */
package instdep.invariants.contents;
