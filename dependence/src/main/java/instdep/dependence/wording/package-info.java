/** The sentences and array sections that reports show, in the programmer's names. Internal. */
package instdep.dependence.wording;
