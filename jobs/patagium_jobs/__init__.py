"""What the API and the workers share. Internal: no name here is a public interface."""
