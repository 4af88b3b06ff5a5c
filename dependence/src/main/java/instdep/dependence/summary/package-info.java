/** What statements and procedures read and write, relative to their variables. Internal. */
package instdep.dependence.summary;
