"""Pictures of one complex and of a whole run. The layouts serve matplotlib, the report and GraphML alike."""
