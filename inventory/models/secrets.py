from django.db import models


class Secret(models.Model):
    """A value that the processes of one installation share. No backup holds it."""

    SIGNING_KEY = "signing-key"
    SETUP_TOKEN = "setup-token"

    name = models.CharField(max_length=50, primary_key=True)
    value = models.TextField()

    def __str__(self) -> str:
        return self.name

    @classmethod
    def agree(cls, name: str, proposal: str) -> str:
        """The stored value. The first process to ask decides it."""
        return cls.objects.get_or_create(name=name, defaults={"value": proposal})[0].value
