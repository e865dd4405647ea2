"""Reading each kind of request into its command. A reader raises RefusalError for what it cannot take."""
