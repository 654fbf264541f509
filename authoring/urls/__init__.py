from authoring.urls import editor

urlpatterns = [*editor.urlpatterns]
