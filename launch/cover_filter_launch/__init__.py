"""What the launch files share. Only `actions` needs the `launch` package, so the rest is tested without it."""
