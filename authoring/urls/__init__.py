from authoring.urls import editor, exchange

urlpatterns = [*editor.urlpatterns, *exchange.urlpatterns]
