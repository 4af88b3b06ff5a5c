/** Writing text, JSON and DOT so that the user's own text stays text. Internal. */
package instdep.cli.format;
