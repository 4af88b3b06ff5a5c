/** The tests that decide whether two accesses can touch one cell, cheapest first. Internal. */
package instdep.dependence.test;
