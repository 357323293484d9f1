//! Files that users supply, as editors, spreadsheets and other programs save them.
