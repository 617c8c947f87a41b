"""Who changed what."""

from rest_framework import mixins, serializers

from accounts.api.views import WorkspaceViewSet
from accounts.models import Change


class ChangeSerializer(serializers.ModelSerializer):
    changed_fields = serializers.ListField(child=serializers.CharField(), source="fields")

    class Meta:
        model = Change
        fields = ["at", "actor", "action", "object_type", "object_id", "object_name", "changed_fields"]


class HistoryViewSet(WorkspaceViewSet, mixins.ListModelMixin):
    """The workspace's changes, newest first."""

    queryset = Change.objects.all()
    serializer_class = ChangeSerializer
    filterset_fields = ["actor", "action", "object_type", "object_id"]
    search_fields = ["object_name"]
    ordering_fields = ["at"]
