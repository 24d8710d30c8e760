"""What `Recorder` is made of. Nothing here imports a package other than numpy."""
