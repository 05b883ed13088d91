"""An organisation's year: its sites, the forms that they owe, and those already filed."""
