"""The papers' tables: protocols, logs, statistics and executors."""
