/** The classes that the sources declare, and what a name means at each place in them. Internal. */
package instdep.frontend.names;
