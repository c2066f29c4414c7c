"""The general model: what tells a match in any collection, fitted on other collections."""
