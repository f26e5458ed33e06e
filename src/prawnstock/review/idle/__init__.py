"""Settings that are valid, and have no effect beside the rest of their study."""
