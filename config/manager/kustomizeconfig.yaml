# Lets an overlay's `images` reach the solver's image, which is an environment variable of the manager.
images:
  - kind: Deployment
    path: spec/template/spec/containers[]/env[]/value
