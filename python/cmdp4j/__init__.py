"""Trains a policy for a Gymnasium environment under limits, by running the cmdp command."""

from cmdp4j._command import CommandError
from cmdp4j._policy import Policy
from cmdp4j._result import Estimate, Limit, Result
from cmdp4j._training import train

__all__ = ["CommandError", "Estimate", "Limit", "Policy", "Result", "train"]
