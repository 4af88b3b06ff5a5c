/** What the launchers need beyond the command line itself. Internal. */
package instdep.distribution;
