/** The {@code instdep} command: its subcommands, options and exit statuses. Internal. */
package instdep.cli;
