from accounts.models.credentials import IdempotencyRecord, Invitation, Token
from accounts.models.people import Membership, Role, User, Workspace
from accounts.models.stored import Change, VersionConflict, WorkspaceObject, WorkspaceQuerySet

__all__ = [
    "Change",
    "IdempotencyRecord",
    "Invitation",
    "Membership",
    "Role",
    "Token",
    "User",
    "VersionConflict",
    "Workspace",
    "WorkspaceObject",
    "WorkspaceQuerySet",
]
