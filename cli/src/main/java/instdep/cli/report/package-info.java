/** The reports of the main job and of {@code explain}, in each format. Internal. */
package instdep.cli.report;
