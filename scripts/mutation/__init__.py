"""Mutation testing. docs/mutation.md describes the method."""
